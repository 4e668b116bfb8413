(define (problem p) (:domain d)
  (:objects quay isle cab)
  (:init (ferry quay) (waits cab isle) (route quay isle) (route isle quay))
  (:goal (aboard cab)))
