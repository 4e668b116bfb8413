; A trio takes three, and the fault lies two actions below the goal.
(define (domain d)
  (:requirements :typing :equality :negative-preconditions)
  (:types player)
  (:predicates (tuned ?p - player) (rehearsed) (applause))
  (:action tune
    :parameters (?p - player)
    :precondition (and )
    :effect (and (tuned ?p)))
  (:action rehearse
    :parameters (?a ?b ?c - player)
    :precondition (and (tuned ?a) (tuned ?b) (tuned ?c) (not (= ?a ?b)) (not (= ?a ?c)) (not (= ?b ?c)))
    :effect (and (rehearsed)))
  (:action perform
    :parameters ()
    :precondition (and (rehearsed))
    :effect (and (applause))))
