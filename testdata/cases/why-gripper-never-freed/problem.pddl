(define (problem p) (:domain d)
  (:objects den gym left right b1 b2 b3)
  (:init (robot den) (room den) (room gym) (free left) (free right) (at b1 den) (at b2 den) (at b3 den))
  (:goal (and (at b1 gym) (at b2 gym) (at b3 gym))))
