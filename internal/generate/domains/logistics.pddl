; Trucks carry parcels within a city, and planes between the cities' airports.
(define (domain logistics)
  (:requirements :strips :typing)
  (:types city place movable - object
          airport - place
          parcel vehicle - movable
          truck plane - vehicle)
  (:predicates (at ?thing - movable ?place - place)
               (aboard ?parcel - parcel ?vehicle - vehicle)
               (part-of ?place - place ?city - city))

  (:action load
    :parameters (?parcel - parcel ?vehicle - vehicle ?place - place)
    :precondition (and (at ?vehicle ?place) (at ?parcel ?place))
    :effect (and (aboard ?parcel ?vehicle) (not (at ?parcel ?place))))

  (:action unload
    :parameters (?parcel - parcel ?vehicle - vehicle ?place - place)
    :precondition (and (at ?vehicle ?place) (aboard ?parcel ?vehicle))
    :effect (and (at ?parcel ?place) (not (aboard ?parcel ?vehicle))))

  (:action drive
    :parameters (?truck - truck ?from ?to - place ?city - city)
    :precondition (and (at ?truck ?from) (part-of ?from ?city) (part-of ?to ?city))
    :effect (and (at ?truck ?to) (not (at ?truck ?from))))

  (:action fly
    :parameters (?plane - plane ?from ?to - airport)
    :precondition (at ?plane ?from)
    :effect (and (at ?plane ?to) (not (at ?plane ?from)))))
