package main

// version is a variable so that a build can add its commit with -ldflags -X.
var version = "0.1.0"
