(define (problem p) (:domain d)
  (:objects figs - crate east west - yard)
  (:init (cart east) (at figs east))
  (:goal (at figs west)))
