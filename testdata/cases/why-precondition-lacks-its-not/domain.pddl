; Filling asks for a full jug, where an empty one was meant.
(define (domain d)
  (:requirements :typing)
  (:types jug)
  (:predicates (full ?j - jug) (served ?j - jug))
  (:action fill
    :parameters (?j - jug)
    :precondition (and (full ?j))
    :effect (and (full ?j)))
  (:action serve
    :parameters (?j - jug)
    :precondition (and (full ?j))
    :effect (and (served ?j) (not (full ?j)))))
