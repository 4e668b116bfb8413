; Dropping forgets the gripper, and there are more balls than grippers.
(define (domain d)
  (:requirements :strips)
  (:predicates (robot ?r) (room ?r) (at ?b ?r) (free ?g) (grips ?g ?b))
  (:action go
    :parameters (?r ?s)
    :precondition (and (robot ?r) (room ?s))
    :effect (and (not (robot ?r)) (robot ?s)))
  (:action grab
    :parameters (?b ?r ?g)
    :precondition (and (robot ?r) (at ?b ?r) (free ?g))
    :effect (and (grips ?g ?b) (not (at ?b ?r)) (not (free ?g))))
  (:action drop
    :parameters (?b ?r ?g)
    :precondition (and (robot ?r) (grips ?g ?b))
    :effect (and (at ?b ?r) (not (grips ?g ?b)))))
