; Fuel is counted down a chain of levels. The round trip takes four units, and there are three.
(define (domain d)
  (:requirements :strips)
  (:predicates (van ?p) (road ?p ?q) (fuel ?l) (above ?l ?m) (mail ?p) (collected))
  (:action drive
    :parameters (?p ?q ?l ?m)
    :precondition (and (van ?p) (road ?p ?q) (fuel ?l) (above ?l ?m))
    :effect (and (not (van ?p)) (van ?q) (not (fuel ?l)) (fuel ?m)))
  (:action collect
    :parameters (?p)
    :precondition (and (van ?p) (mail ?p))
    :effect (and (collected))))
