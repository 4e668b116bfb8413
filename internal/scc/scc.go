// Package scc finds the strongly connected components of a directed graph.
package scc

// Components returns the components of a graph, each after all those that it has edges to, and the
// index of each vertex's component. It is Tarjan's algorithm with a stack of its own, since paths
// may be as long as the input.
func Components[V ~int32](successors [][]V) (components [][]V, componentOf []int32) {
	const unassigned = -1
	type call struct {
		vertex   V
		nextEdge int32
	}

	n := len(successors)
	componentOf = make([]int32, n)
	order := make([]int32, n)  // of discovery, from 1
	lowest := make([]int32, n) // the least order within reach among unassigned vertices
	members := make([]V, 0, n)
	var calls []call
	var open []V
	var discovered int32

	discover := func(v V) {
		discovered++
		order[v], lowest[v], componentOf[v] = discovered, discovered, unassigned
		open, calls = append(open, v), append(calls, call{vertex: v})
	}
	for root := range V(n) {
		if order[root] == 0 {
			discover(root)
		}
		for len(calls) > 0 {
			top := &calls[len(calls)-1]
			v := top.vertex
			if int(top.nextEdge) < len(successors[v]) {
				w := successors[v][top.nextEdge]
				if order[w] == 0 {
					discover(w) // the edge is looked at again on return
					continue
				}
				if componentOf[w] == unassigned {
					lowest[v] = min(lowest[v], lowest[w])
				}
				top.nextEdge++
				continue
			}
			calls = calls[:len(calls)-1]
			if lowest[v] == order[v] {
				first := len(members)
				for componentOf[v] == unassigned {
					w := open[len(open)-1]
					open, members = open[:len(open)-1], append(members, w)
					componentOf[w] = int32(len(components))
				}
				components = append(components, members[first:len(members):len(members)])
			}
		}
	}
	return components, componentOf
}
