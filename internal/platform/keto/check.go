package keto

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"

	oryapi "github.com/ory/client-go"
	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

const (
	// maxBatchSize is limit.max_batch_check_size in deploy/ory/keto.yml.
	maxBatchSize = 250
	// parallelBatches bounds the requests that one Check has in flight.
	parallelBatches = 4
)

// Check reports, for each object in order, whether the agent has the permit.
func (c *Client) Check(ctx context.Context, namespace, permit, agent string, objects []string) ([]bool, error) {
	q := question{namespace, permit, agent}
	check := c.checkMany
	if len(objects) == 1 {
		check = c.checkOne
	}
	allowed, err := check(ctx, q, objects)
	if err != nil {
		return nil, fmt.Errorf("check %s#%s in Keto: %w", namespace, permit, err)
	}
	return allowed, nil
}

// A question is what a check asks about each of its objects.
type question struct{ namespace, permit, agent string }

func (c *Client) checkOne(ctx context.Context, q question, objects []string) ([]bool, error) {
	answer, err := rest.Result(c.read.PermissionApi.CheckPermission(ctx).
		Namespace(q.namespace).Object(objects[0]).Relation(q.permit).
		SubjectSetNamespace(AgentNamespace).SubjectSetObject(q.agent).SubjectSetRelation(""))
	if err != nil {
		return nil, err
	}
	if answer.Allowed {
		return []bool{true}, nil
	}
	// This endpoint also says no when Keto has lost its model. The batch
	// endpoint reports that as an error, so it has the last word on a denial.
	return c.checkBatch(ctx, q, objects)
}

// checkMany starts over with smaller batches if Keto refuses their size.
func (c *Client) checkMany(ctx context.Context, q question, objects []string) ([]bool, error) {
	for {
		size := int(c.batchSize.Load())
		allowed, err := c.checkBatches(ctx, q, slices.Collect(slices.Chunk(objects, size)))
		limit, refused := batchLimit(err)
		if !refused || limit >= size {
			return allowed, err
		}
		c.batchSize.Store(int64(limit))
	}
}

func (c *Client) checkBatches(ctx context.Context, q question, batches [][]string) ([]bool, error) {
	answers := make([][]bool, len(batches))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallelBatches)
	for i, batch := range batches {
		group.Go(func() (err error) {
			answers[i], err = c.checkBatch(ctx, q, batch)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(answers...), nil
}

func (c *Client) checkBatch(ctx context.Context, q question, objects []string) (allowed []bool, err error) {
	subject := &oryapi.SubjectSet{Namespace: AgentNamespace, Object: q.agent}
	var body oryapi.BatchCheckPermissionBody
	for _, object := range objects {
		body.Tuples = append(body.Tuples, oryapi.Relationship{Namespace: q.namespace, Object: object, Relation: q.permit, SubjectSet: subject})
	}
	answer, err := rest.Result(c.batch.PermissionAPI.BatchCheckPermission(ctx).BatchCheckPermissionBody(body))
	if err != nil {
		return nil, err
	}
	if len(answer.Results) != len(objects) {
		return nil, fmt.Errorf("got %d answers to %d questions", len(answer.Results), len(objects))
	}
	for _, result := range answer.Results {
		if reason := result.GetError(); reason != "" {
			return nil, fmt.Errorf("no answer for an object: %.300q", reason)
		}
		allowed = append(allowed, result.Allowed)
	}
	return allowed, nil
}

var batchRefusal = regexp.MustCompile(`batch exceeds max size of ([1-9]\d*)`)

// batchLimit reads Keto's batch size from its refusal of a larger batch, which
// is the only place where Keto tells it.
func batchLimit(err error) (limit int, ok bool) {
	refusal, ok := errors.AsType[*rest.StatusError](err)
	if !ok || refusal.Status != http.StatusBadRequest {
		return 0, false
	}
	match := batchRefusal.FindStringSubmatch(refusal.Reason)
	if match == nil {
		return 0, false
	}
	limit, err = strconv.Atoi(match[1])
	return limit, err == nil
}
