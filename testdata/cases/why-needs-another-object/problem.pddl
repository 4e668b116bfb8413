(define (problem p) (:domain d)
  (:objects tom - clerk claim - form)
  (:init (wrote tom claim))
  (:goal (approved claim)))
