(define (problem p) (:domain d)
  (:objects gate yard pit)
  (:init (at gate) (track gate yard) (track yard gate))
  (:goal (and (mined pit) (at gate))))
