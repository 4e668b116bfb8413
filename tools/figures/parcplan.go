package main

import "github.com/cairn-planner/cairn/internal/generate"

// parcplan models the problem of Figure 8: seven arms, ten blocks and five places on the table. The
// goal is the paper's. The start state is our own, and like theirs it has a plan of 20 actions.
var parcplan = generate.Task{
	Name: "parcplan",
	Domain: `(define (domain parcplan)
  (:requirements :typing :equality :negative-preconditions)
  (:types block place arm)
  (:predicates (on ?b ?below - block) (on-table ?b - block ?p - place) (clear ?b - block)
               (vacant ?p - place) (free ?a - arm) (holding ?a - arm ?b - block))
  (:action pick-up
    :parameters (?a - arm ?b - block ?p - place)
    :precondition (and (free ?a) (clear ?b) (on-table ?b ?p))
    :effect (and (holding ?a ?b) (vacant ?p) (not (free ?a)) (not (clear ?b)) (not (on-table ?b ?p))))
  (:action put-down
    :parameters (?a - arm ?b - block ?p - place)
    :precondition (and (holding ?a ?b) (vacant ?p))
    :effect (and (free ?a) (clear ?b) (on-table ?b ?p) (not (holding ?a ?b)) (not (vacant ?p))))
  (:action unstack
    :parameters (?a - arm ?b ?below - block)
    :precondition (and (free ?a) (clear ?b) (on ?b ?below))
    :effect (and (holding ?a ?b) (clear ?below) (not (free ?a)) (not (clear ?b)) (not (on ?b ?below))))
  (:action stack
    :parameters (?a - arm ?b ?below - block)
    :precondition (and (holding ?a ?b) (clear ?below) (not (= ?b ?below)))
    :effect (and (free ?a) (clear ?b) (on ?b ?below) (not (holding ?a ?b)) (not (clear ?below)))))
`,
	Problem: `(define (problem parcplan) (:domain parcplan)
  (:objects b11 b12 b13 b14 b21 b22 b23 b24 b31 b32 - block
            t1 t2 t3 t4 t5 - place
            a1 a2 a3 a4 a5 a6 a7 - arm)
  (:init (free a1) (free a2) (free a3) (free a4) (free a5) (free a6) (free a7)
         (on-table b21 t1) (on b13 b21) (clear b13)
         (on-table b11 t2) (on b23 b11) (clear b23)
         (on-table b12 t3) (on b32 b12) (clear b32)
         (on-table b14 t4) (on b22 b14) (clear b22)
         (on-table b24 t5) (on b31 b24) (clear b31))
  (:goal (and (on-table b11 t1) (on b12 b11) (on b13 b12) (on b14 b13)
              (on-table b21 t2) (on b22 b21) (on b23 b22) (on b24 b23)
              (on-table b31 t3) (on b32 b31))))
`,
}
