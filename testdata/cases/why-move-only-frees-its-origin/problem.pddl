(define (problem p) (:domain d)
  (:objects bot - robot c1 c2 c3 - cell)
  (:init (at bot c1) (empty c2) (empty c3) (dock c3) (beside c1 c2) (beside c2 c1) (beside c2 c3) (beside c3 c2))
  (:goal (charged bot)))
