; Here the table of levels does lack a row.
(define (domain d)
  (:requirements :typing)
  (:types room level)
  (:predicates (in ?r - room) (door ?r ?s - room) (charge ?l - level) (above ?l ?m - level) (swept ?r - room))
  (:action roll
    :parameters (?r ?s - room ?l ?m - level)
    :precondition (and (in ?r) (door ?r ?s) (charge ?l) (above ?l ?m))
    :effect (and (not (in ?r)) (in ?s) (swept ?s) (not (charge ?l)) (charge ?m))))
