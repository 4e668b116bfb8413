; Both directions are missing, so neither is the reverse of an initial fact.
(define (domain d)
  (:requirements :strips)
  (:predicates (at ?p) (track ?p ?q) (mined ?p))
  (:action roll
    :parameters (?p ?q)
    :precondition (and (at ?p) (track ?p ?q))
    :effect (and (not (at ?p)) (at ?q)))
  (:action dig
    :parameters (?p)
    :precondition (and (at ?p))
    :effect (and (mined ?p))))
