; Stamping asks for an empty hand that holds the letter.
(define (domain d)
  (:requirements :strips)
  (:predicates (lies ?l) (held ?l) (empty) (stamped ?l))
  (:action take
    :parameters (?l)
    :precondition (and (lies ?l) (empty))
    :effect (and (held ?l) (not (lies ?l)) (not (empty))))
  (:action leave
    :parameters (?l)
    :precondition (and (held ?l))
    :effect (and (lies ?l) (empty) (not (held ?l))))
  (:action stamp
    :parameters (?l)
    :precondition (and (held ?l) (empty))
    :effect (and (stamped ?l))))
