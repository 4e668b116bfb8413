; One walker needs the same bridge there and back.
(define (domain d)
  (:requirements :adl)
  (:predicates (at ?p) (bridge ?b ?p ?q) (stands ?b) (herb ?p) (picked))
  (:action cross
    :parameters (?b ?p ?q)
    :precondition (and (at ?p) (stands ?b) (or (bridge ?b ?p ?q) (bridge ?b ?q ?p)))
    :effect (and (not (at ?p)) (at ?q) (not (stands ?b))))
  (:action pick
    :parameters (?p)
    :precondition (and (at ?p) (herb ?p))
    :effect (and (picked))))
