//go:build !amd64 || purego

package vector

var combine, eliminate = combinePlain, eliminatePlain
