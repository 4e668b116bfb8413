(define (problem p) (:domain d)
  (:objects porch hall vault - room brass - key)
  (:init (at porch) (open porch) (lies brass porch) (next porch hall) (next hall porch) (next hall vault) (next vault hall))
  (:goal (at vault)))
