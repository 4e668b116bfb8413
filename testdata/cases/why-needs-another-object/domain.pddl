; The one who checks must not be the one who wrote.
(define (domain d)
  (:requirements :typing :equality :negative-preconditions)
  (:types clerk form)
  (:predicates (wrote ?c - clerk ?f - form) (approved ?f - form))
  (:action approve
    :parameters (?f - form ?author ?checker - clerk)
    :precondition (and (wrote ?author ?f) (not (= ?author ?checker)))
    :effect (and (approved ?f))))
