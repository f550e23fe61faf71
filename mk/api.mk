.PHONY: record-api
record-api: build-packages ## At a release, record the exported Go API that later changes must keep.
	go test -count=1 ./internal/apicheck -run TestTheReleasedAPIIsKept -record
