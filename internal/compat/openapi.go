package compat

import (
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"
)

// OpenAPI returns the surface of an OpenAPI document.
func OpenAPI(source string) (Surface, error) {
	var document object
	if err := yaml.Unmarshal([]byte(source), &document); err != nil {
		return nil, err
	}
	s, paths := Surface{}, child(document, "paths")
	in, out := schemaWalk{Surface: s, document: document, request: true}, schemaWalk{Surface: s, document: document}
	for path := range paths {
		item := child(paths, path)
		for method := range item {
			if operation := child(item, method); operation != nil {
				route := strings.ToUpper(method) + " " + path
				in.operation(route, operation)
				in.parameters(route, append(list(item["parameters"]), list(operation["parameters"])...))
				out.responses(route, child(operation, "responses"))
			}
		}
	}
	schemes := child(child(document, "components"), "securitySchemes")
	for name := range schemes {
		scheme := child(schemes, name)
		s.offer("credentials %s: %s", name, spell([]any{scheme["type"], scheme["scheme"], scheme["in"], scheme["name"]}))
	}
	return s, nil
}

func (w schemaWalk) operation(route string, operation object) {
	w.offer("%s", route)
	w.offer("%s is called %v", route, operation["operationId"]) // Generated clients name a method after it.
	security, own := operation["security"]
	if !own {
		security = w.document["security"]
	}
	if len(list(security)) == 0 {
		w.offer("%s admits {}", route)
	}
	for _, credentials := range list(security) {
		w.offer("%s admits %s", route, spell(credentials))
	}
	body := w.resolve(child(operation, "requestBody"))
	if body["required"] == true {
		w.demand(route, "a body")
	}
	w.content(route+" <-", body)
}

func (w schemaWalk) parameters(route string, parameters []any) {
	for _, parameter := range parameters {
		parameter, _ := parameter.(object)
		parameter = w.resolve(parameter)
		name := fmt.Sprintf("%v %v", parameter["in"], parameter["name"])
		if parameter["required"] == true {
			w.demand(route, "%s", name)
		}
		w.walk(route+" <- "+name, child(parameter, "schema"))
	}
}

func (w schemaWalk) responses(route string, responses object) {
	for status := range responses {
		path, response := route+" -> "+status, child(responses, status)
		w.offer("%s", path)
		// Most routes share their refusals, which are spelled out once.
		if ref, shared := response["$ref"].(string); shared {
			w.offer("%s is %s", path, ref)
			path, response = ref, w.resolve(response)
		}
		for header := range child(response, "headers") {
			w.offer("%s has the header %s", path, header)
		}
		w.content(path, response)
	}
}

func (w schemaWalk) content(path string, message object) {
	content := child(message, "content")
	for mediaType := range content {
		w.walk(path+" "+mediaType+" $", child(child(content, mediaType), "schema"))
	}
}
