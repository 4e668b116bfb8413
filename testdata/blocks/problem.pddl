; The tower must be built from the bottom up, and c is in the way.
(define (problem tower)
  (:domain blocks)
  (:objects a b c d)
  (:init (hand-empty)
         (on-table a) (on c a) (clear c)
         (on-table b) (clear b)
         (on-table d) (clear d))
  (:goal (and (on a b) (on b c) (on c d))))
