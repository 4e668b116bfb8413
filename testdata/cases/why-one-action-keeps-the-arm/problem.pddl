(define (problem p) (:domain d)
  (:objects a b c)
  (:init (idle) (down a) (down b) (down c) (clear a) (clear b) (clear c))
  (:goal (and (on a b) (on b c))))
