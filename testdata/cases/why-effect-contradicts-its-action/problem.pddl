(define (problem p) (:domain d)
  (:objects x)
  (:init )
  (:goal (warned)))
