module github.com/cairn-planner/cairn

go 1.26
