; A robot carries balls between rooms, one in each gripper.
(define (domain gripper)
  (:requirements :strips :typing)
  (:types room ball gripper)
  (:predicates (robot-in ?room - room)
               (lies-in ?ball - ball ?room - room)
               (holds ?gripper - gripper ?ball - ball)
               (empty ?gripper - gripper))

  (:action move
    :parameters (?from ?to - room)
    :precondition (robot-in ?from)
    :effect (and (robot-in ?to) (not (robot-in ?from))))

  (:action pick
    :parameters (?ball - ball ?room - room ?gripper - gripper)
    :precondition (and (robot-in ?room) (lies-in ?ball ?room) (empty ?gripper))
    :effect (and (holds ?gripper ?ball)
                 (not (lies-in ?ball ?room)) (not (empty ?gripper))))

  (:action drop
    :parameters (?ball - ball ?room - room ?gripper - gripper)
    :precondition (and (robot-in ?room) (holds ?gripper ?ball))
    :effect (and (lies-in ?ball ?room) (empty ?gripper)
                 (not (holds ?gripper ?ball)))))
