package model

// Handle carries a Task through the public API without making its layout public: pddl.Task is
// defined as a Handle.
type Handle struct{ task *Task }

// Seal wraps a task.
func Seal(task *Task) Handle { return Handle{task} }

// Open returns the task inside a Handle, or inside a type defined as one.
func Open[H ~struct{ task *Task }](handle *H) *Task { return Handle(*handle).task }
