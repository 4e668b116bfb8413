; The hand is written as a negation, and shelving forgets to delete it.
(define (domain d)
  (:requirements :typing :negative-preconditions)
  (:types book)
  (:predicates (piled ?b - book) (held ?b - book) (shelved ?b - book) (busy))
  (:action lift
    :parameters (?b - book)
    :precondition (and (piled ?b) (not (busy)))
    :effect (and (held ?b) (busy) (not (piled ?b))))
  (:action shelve
    :parameters (?b - book)
    :precondition (and (held ?b))
    :effect (and (shelved ?b) (not (held ?b)))))
