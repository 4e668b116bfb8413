(define (problem round) (:domain patrol)
  (:objects gate tower - post)
  (:init (at gate))
  (:goal (seen tower)))
