(define (problem p) (:domain d)
  (:objects rye spelt - loaf)
  (:init )
  (:goal (and (sold rye) (sold spelt))))
