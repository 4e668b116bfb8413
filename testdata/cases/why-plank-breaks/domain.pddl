; What is used up is written as a negation.
(define (domain d)
  (:requirements :typing :negative-preconditions)
  (:types goat spot)
  (:predicates (at ?g - goat ?p - spot) (way ?p ?q - spot) (broken ?p ?q - spot))
  (:action trot
    :parameters (?g - goat ?p ?q - spot)
    :precondition (and (at ?g ?p) (way ?p ?q) (not (broken ?p ?q)))
    :effect (and (not (at ?g ?p)) (at ?g ?q) (broken ?p ?q))))
