(define (problem p) (:domain d)
  (:objects zoo park pier - stop)
  (:init (at zoo) (line zoo park) (line park zoo) (line park pier) (line pier park))
  (:goal (at pier)))
