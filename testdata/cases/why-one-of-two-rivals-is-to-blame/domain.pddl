; The goals are in one mutex group, but one of them is out of reach even alone.
(define (domain d)
  (:requirements :strips)
  (:predicates (at ?p) (path ?p ?q) (toll ?p ?q) (coin))
  (:action stroll
    :parameters (?p ?q)
    :precondition (and (at ?p) (path ?p ?q))
    :effect (and (not (at ?p)) (at ?q)))
  (:action pay
    :parameters (?p ?q)
    :precondition (and (at ?p) (toll ?p ?q) (coin))
    :effect (and (not (at ?p)) (at ?q) (not (coin)))))
