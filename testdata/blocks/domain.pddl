; A blocks world with one hand.
(define (domain blocks)
  (:requirements :strips)
  (:predicates (on ?top ?below) (on-table ?block) (clear ?block) (holding ?block) (hand-empty))
  (:action pick-up
    :parameters (?block)
    :precondition (and (hand-empty) (clear ?block) (on-table ?block))
    :effect (and (holding ?block) (not (hand-empty)) (not (clear ?block)) (not (on-table ?block))))
  (:action put-down
    :parameters (?block)
    :precondition (holding ?block)
    :effect (and (hand-empty) (clear ?block) (on-table ?block) (not (holding ?block))))
  (:action stack
    :parameters (?top ?below)
    :precondition (and (holding ?top) (clear ?below))
    :effect (and (hand-empty) (clear ?top) (on ?top ?below) (not (holding ?top)) (not (clear ?below))))
  (:action unstack
    :parameters (?top ?below)
    :precondition (and (hand-empty) (clear ?top) (on ?top ?below))
    :effect (and (holding ?top) (clear ?below)
                 (not (hand-empty)) (not (clear ?top)) (not (on ?top ?below)))))
