; A robot arm moves one block at a time. The table has room for all of them.
(define (domain blocks)
  (:requirements :strips)
  (:predicates (on ?block ?below) (on-table ?block) (clear ?block) (holding ?block) (arm-empty))

  (:action pick-up
    :parameters (?block)
    :precondition (and (arm-empty) (on-table ?block) (clear ?block))
    :effect (and (holding ?block)
                 (not (arm-empty)) (not (on-table ?block)) (not (clear ?block))))

  (:action put-down
    :parameters (?block)
    :precondition (holding ?block)
    :effect (and (arm-empty) (on-table ?block) (clear ?block)
                 (not (holding ?block))))

  (:action stack
    :parameters (?block ?below)
    :precondition (and (holding ?block) (clear ?below))
    :effect (and (arm-empty) (on ?block ?below) (clear ?block)
                 (not (holding ?block)) (not (clear ?below))))

  (:action unstack
    :parameters (?block ?below)
    :precondition (and (arm-empty) (on ?block ?below) (clear ?block))
    :effect (and (holding ?block) (clear ?below)
                 (not (arm-empty)) (not (on ?block ?below)) (not (clear ?block)))))
