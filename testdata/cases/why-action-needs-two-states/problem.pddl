(define (problem p) (:domain d)
  (:objects note)
  (:init (lies note) (empty))
  (:goal (stamped note)))
