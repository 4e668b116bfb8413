; The step keeps the cells right, and loses the robot.
(define (domain d)
  (:requirements :typing)
  (:types robot cell)
  (:predicates (at ?r - robot ?c - cell) (empty ?c - cell) (beside ?c ?d - cell) (dock ?c - cell) (charged ?r - robot))
  (:action step
    :parameters (?r - robot ?c ?d - cell)
    :precondition (and (at ?r ?c) (beside ?c ?d) (empty ?d))
    :effect (and (not (at ?r ?c)) (not (empty ?d)) (empty ?c)))
  (:action charge
    :parameters (?r - robot ?c - cell)
    :precondition (and (at ?r ?c) (dock ?c))
    :effect (and (charged ?r))))
