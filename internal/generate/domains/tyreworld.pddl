; Russell's flat tyre, for any number of hubs. The tools and the spare wheels are in the boot.
(define (domain tyreworld)
  (:requirements :strips :typing)
  (:types item container hub - object
          tool wheel nuts - item)
  (:constants wrench jack pump - tool)
  (:predicates (open ?container - container) (closed ?container - container)
               (in ?item - item ?container - container) (have ?item - item)
               (tight ?nuts - nuts ?hub - hub) (loose ?nuts - nuts ?hub - hub)
               (lowered ?hub - hub) (raised ?hub - hub)
               (fastened ?hub - hub) (unfastened ?hub - hub)
               (on ?wheel - wheel ?hub - hub) (bare ?hub - hub)
               (intact ?wheel - wheel) (flat ?wheel - wheel) (inflated ?wheel - wheel))

  (:action open-up
    :parameters (?container - container)
    :precondition (closed ?container)
    :effect (and (open ?container) (not (closed ?container))))

  (:action shut
    :parameters (?container - container)
    :precondition (open ?container)
    :effect (and (closed ?container) (not (open ?container))))

  (:action take-out
    :parameters (?item - item ?container - container)
    :precondition (and (open ?container) (in ?item ?container))
    :effect (and (have ?item) (not (in ?item ?container))))

  (:action stow
    :parameters (?item - item ?container - container)
    :precondition (and (open ?container) (have ?item))
    :effect (and (in ?item ?container) (not (have ?item))))

  ; A raised wheel would spin, so the nuts are loosened and tightened on the ground.
  (:action loosen
    :parameters (?nuts - nuts ?hub - hub)
    :precondition (and (lowered ?hub) (tight ?nuts ?hub) (have wrench))
    :effect (and (loose ?nuts ?hub) (not (tight ?nuts ?hub))))

  (:action tighten
    :parameters (?nuts - nuts ?hub - hub)
    :precondition (and (lowered ?hub) (loose ?nuts ?hub) (have wrench))
    :effect (and (tight ?nuts ?hub) (not (loose ?nuts ?hub))))

  (:action raise
    :parameters (?hub - hub)
    :precondition (and (lowered ?hub) (have jack))
    :effect (and (raised ?hub) (not (lowered ?hub)) (not (have jack))))

  (:action lower
    :parameters (?hub - hub)
    :precondition (raised ?hub)
    :effect (and (lowered ?hub) (have jack) (not (raised ?hub))))

  (:action unscrew
    :parameters (?nuts - nuts ?hub - hub)
    :precondition (and (raised ?hub) (fastened ?hub) (loose ?nuts ?hub) (have wrench))
    :effect (and (unfastened ?hub) (have ?nuts)
                 (not (fastened ?hub)) (not (loose ?nuts ?hub))))

  (:action screw-on
    :parameters (?nuts - nuts ?hub - hub)
    :precondition (and (raised ?hub) (unfastened ?hub) (have ?nuts) (have wrench))
    :effect (and (fastened ?hub) (loose ?nuts ?hub)
                 (not (unfastened ?hub)) (not (have ?nuts))))

  (:action pull-off
    :parameters (?wheel - wheel ?hub - hub)
    :precondition (and (raised ?hub) (unfastened ?hub) (on ?wheel ?hub))
    :effect (and (bare ?hub) (have ?wheel) (not (on ?wheel ?hub))))

  (:action mount
    :parameters (?wheel - wheel ?hub - hub)
    :precondition (and (raised ?hub) (unfastened ?hub) (bare ?hub) (have ?wheel))
    :effect (and (on ?wheel ?hub) (not (bare ?hub)) (not (have ?wheel))))

  (:action inflate
    :parameters (?wheel - wheel)
    :precondition (and (intact ?wheel) (flat ?wheel) (have pump))
    :effect (and (inflated ?wheel) (not (flat ?wheel)))))
