(define (problem p) (:domain d)
  (:objects eva max - player)
  (:init )
  (:goal (applause)))
