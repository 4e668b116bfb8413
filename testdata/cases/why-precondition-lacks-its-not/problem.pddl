(define (problem p) (:domain d)
  (:objects tall - jug)
  (:init )
  (:goal (served tall)))
