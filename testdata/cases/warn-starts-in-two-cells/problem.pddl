(define (problem corner) (:domain grid)
  (:objects bot n0 n1)
  (:init (next n0 n1) (at bot n0 n0) (at bot n1 n0))
  (:goal (at bot n1 n1)))
