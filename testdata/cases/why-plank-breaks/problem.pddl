(define (problem p) (:domain d)
  (:objects billy nan - goat shed pen bank meadow - spot)
  (:init (at billy shed) (at nan pen) (way shed bank) (way pen bank) (way bank meadow))
  (:goal (and (at billy meadow) (at nan meadow))))
