; The key stays in the lock.
(define (domain d)
  (:requirements :typing)
  (:types room key)
  (:predicates (at ?r - room) (next ?r ?s - room) (open ?r - room) (lies ?k - key ?r - room) (has ?k - key))
  (:action go
    :parameters (?r ?s - room)
    :precondition (and (at ?r) (next ?r ?s) (open ?s))
    :effect (and (not (at ?r)) (at ?s)))
  (:action take
    :parameters (?k - key ?r - room)
    :precondition (and (at ?r) (lies ?k ?r))
    :effect (and (has ?k) (not (lies ?k ?r))))
  (:action unlock
    :parameters (?k - key ?r ?s - room)
    :precondition (and (at ?r) (next ?r ?s) (has ?k))
    :effect (and (open ?s) (not (has ?k)))))
