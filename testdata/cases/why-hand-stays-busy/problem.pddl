(define (problem p) (:domain d)
  (:objects atlas bible - book)
  (:init (piled atlas) (piled bible))
  (:goal (and (shelved atlas) (shelved bible))))
