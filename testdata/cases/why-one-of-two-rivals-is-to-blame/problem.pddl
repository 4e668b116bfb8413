(define (problem p) (:domain d)
  (:objects inn green bridge castle)
  (:init (at inn) (coin) (toll inn bridge) (toll bridge castle) (path inn green) (path green inn))
  (:goal (and (at green) (at castle))))
