; Each errand takes an hour, and must end before the shops close.
(define (domain d)
  (:requirements :typing)
  (:types errand hour)
  (:predicates (now ?h - hour) (then ?h ?i - hour) (below ?h ?i - hour) (closing ?h - hour) (done ?e - errand))
  (:action run
    :parameters (?e - errand ?h ?i ?end - hour)
    :precondition (and (now ?h) (then ?h ?i) (closing ?end) (below ?i ?end))
    :effect (and (done ?e) (not (now ?h)) (now ?i))))
