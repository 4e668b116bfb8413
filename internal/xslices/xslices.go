// Package xslices has the few operations on slices that package slices lacks.
package xslices

import "slices"

// Map returns what a function makes of each item, in order. The result is never nil.
func Map[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// AppendAs appends numbers of one type to a list of another.
func AppendAs[To, From ~int32](list []To, items []From) []To {
	list = slices.Grow(list, len(items))
	for _, item := range items {
		list = append(list, To(item))
	}
	return list
}

// Sequence returns the numbers from 0 to n-1.
func Sequence[T ~int32](n int) []T {
	numbers := make([]T, n)
	for i := range numbers {
		numbers[i] = T(i)
	}
	return numbers
}
