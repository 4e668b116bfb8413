; A table stands in for inequality, and nobody is their own partner.
(define (domain d)
  (:requirements :typing)
  (:types dancer)
  (:predicates (ready ?d - dancer) (partners ?d ?e - dancer) (danced))
  (:action waltz
    :parameters (?d ?e - dancer)
    :precondition (and (ready ?d) (ready ?e) (partners ?d ?e))
    :effect (and (danced))))
