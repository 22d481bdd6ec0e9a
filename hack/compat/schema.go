package compat

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	apiextensionsv1 "k8s.io/apiextensions-apiserver/pkg/apis/apiextensions/v1"
	"k8s.io/apimachinery/pkg/util/sets"
)

type schema = apiextensionsv1.JSONSchemaProps

// compareSchemas finds where the second schema may refuse, prune or default
// what the first did not. A new field is free to have any rules, but not to be required.
func compareSchemas(place string, was, is *schema) (breaks []string) {
	if was == nil && is == nil {
		return nil
	}
	if is == nil {
		return []string{place + ": removed"}
	}
	// What had no schema took anything.
	was = cmp.Or(was, &schema{})
	for _, change := range slices.Concat(changedLists(was, is), changedKeywords(was, is)) {
		breaks = append(breaks, place+": "+change)
	}
	for name := range was.Properties {
		breaks = append(breaks, compareSchemas(place+"."+name, property(was, name), property(is, name))...)
	}
	return slices.Concat(breaks, compareSchemas(place+"[]", items(was), items(is)), compareSchemas(place+".*", values(was), values(is)))
}

func property(s *schema, name string) *schema {
	if p, ok := s.Properties[name]; ok {
		return &p
	}
	return nil
}

func items(s *schema) *schema {
	if s.Items == nil {
		return nil
	}
	return s.Items.Schema
}

func values(s *schema) *schema {
	if s.AdditionalProperties == nil {
		return nil
	}
	return s.AdditionalProperties.Schema
}

func changedLists(was, is *schema) (changes []string) {
	for _, name := range is.Required {
		if !slices.Contains(was.Required, name) {
			changes = append(changes, "newly requires "+name)
		}
	}
	if len(was.Enum) == 0 && len(is.Enum) > 0 {
		changes = append(changes, "enum added")
	}
	for _, value := range was.Enum {
		if len(is.Enum) > 0 && !slices.ContainsFunc(is.Enum, func(v apiextensionsv1.JSON) bool { return slices.Equal(v.Raw, value.Raw) }) {
			changes = append(changes, fmt.Sprintf("enum value %s removed", value.Raw))
		}
	}
	// Nothing can tell whether a reworded rule is looser, so it counts as new.
	for _, rule := range is.XValidations {
		if !slices.ContainsFunc(was.XValidations, func(old apiextensionsv1.ValidationRule) bool {
			return old.Rule == rule.Rule && jsonText(old.OptionalOldSelf) == jsonText(rule.OptionalOldSelf)
		}) {
			changes = append(changes, "rule added: "+rule.Rule)
		}
	}
	return changes
}

const unset = "none"

// changedKeywords takes every change for a break, unless it is known to loosen.
func changedKeywords(was, is *schema) (changes []string) {
	before, after := keywords(*was), keywords(*is)
	for _, keyword := range sets.List(sets.KeySet(before).Union(sets.KeySet(after))) {
		from, to := cmp.Or(before[keyword], unset), cmp.Or(after[keyword], unset)
		if from != to && !loosens(keyword, from, to) {
			changes = append(changes, fmt.Sprintf("%s changed from %s to %s", keyword, from, to))
		}
	}
	return changes
}

// keywords leaves out prose, and what is compared elsewhere.
func keywords(s schema) map[string]string {
	s.Description, s.Title, s.Example, s.ExternalDocs = "", "", nil, nil
	s.Required, s.Enum, s.XValidations, s.Properties = nil, nil, nil, nil
	if items(&s) != nil {
		s.Items = nil
	}
	if values(&s) != nil {
		s.AdditionalProperties = nil
	}
	all := map[string]string{}
	for keyword, value := range members([]byte(jsonText(s))) {
		all[keyword] = string(value)
	}
	return all
}

func loosens(keyword, from, to string) bool {
	switch keyword {
	case "maximum", "maxLength", "maxItems", "maxProperties":
		return to == unset || less(from, to)
	case "minimum", "minLength", "minItems", "minProperties":
		return to == unset || less(to, from)
	case "exclusiveMaximum", "exclusiveMinimum", "format", "multipleOf", "pattern", "uniqueItems":
		return to == unset
	default:
		return false
	}
}

func less(a, b string) bool {
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return errA == nil && errB == nil && x < y
}
