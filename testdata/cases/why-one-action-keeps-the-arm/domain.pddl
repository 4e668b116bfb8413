; Putting down frees the arm, and stacking does not.
(define (domain d)
  (:requirements :strips)
  (:predicates (on ?x ?y) (down ?x) (clear ?x) (held ?x) (idle))
  (:action lift
    :parameters (?x)
    :precondition (and (idle) (down ?x) (clear ?x))
    :effect (and (held ?x) (not (idle)) (not (down ?x)) (not (clear ?x))))
  (:action lower
    :parameters (?x)
    :precondition (and (held ?x))
    :effect (and (idle) (down ?x) (clear ?x) (not (held ?x))))
  (:action pile
    :parameters (?x ?y)
    :precondition (and (held ?x) (clear ?y))
    :effect (and (on ?x ?y) (clear ?x) (not (held ?x)) (not (clear ?y)))))
