(define (problem p) (:domain d)
  (:objects kim - dancer)
  (:init (ready kim))
  (:goal (danced)))
