import { Terms, type Direction } from './terms';

const BOUNDS = {
  maximum: 'is at most',
  exclusiveMaximum: 'is strictly at most',
  maxLength: 'has a length of at most',
  maxItems: 'has a count of at most',
  minimum: 'is at least',
  exclusiveMinimum: 'is strictly at least',
  minLength: 'has a length of at least',
  minItems: 'has a count of at least',
};
/** These come back as the caller wrote them, so they hold nothing that it has not given. */
const AS_WRITTEN = ['Plant'];
const ROLES = ['viewer', 'operator', 'planner', 'administrator'];

/** The terms of an OpenAPI document. A named schema is listed once for each direction in which it travels. */
export function apiTerms({ paths, components }) {
  const terms = new Terms();
  const listed = new Set<string>();

  function describe(place: string, direction: Direction, schema) {
    if (schema.$ref) {
      const name = schema.$ref.split('/').at(-1);
      const own = `${name} (${direction})`;
      terms.value(place, direction, name);
      // A body that takes one of several documents still takes each of them.
      for (const branch of direction === 'in' ? (components.schemas[name].anyOf ?? []) : [])
        if (branch.$ref) describe(place, direction, branch);
      if (direction === 'out' && AS_WRITTEN.includes(name)) return;
      if (!listed.has(own) && listed.add(own)) describe(own, direction, components.schemas[name]);
      return;
    }
    for (const branch of schema.anyOf ?? schema.oneOf ?? schema.allOf ?? []) {
      const tag = branch.properties?.type?.const ?? branch.properties?.kind?.const;
      describe(tag ? `${place}<${tag}>` : place, direction, branch);
    }
    const values = schema.enum ?? ('const' in schema ? [schema.const] : undefined);
    // An answer may come to have more values of its type.
    for (const value of values ?? []) terms.offer(place, `has ${JSON.stringify(value)}`);
    if (values && direction === 'in') terms.demand(place, 'is one of its values');
    for (const type of [schema.type ?? []].flat()) terms.value(place, direction, type);
    if (direction === 'in') {
      for (const [key, words] of Object.entries(BOUNDS))
        if (key in schema) terms.demand(place, `${words} ${schema[key]}`);
      if (schema.pattern) terms.demand(place, `matches ${schema.pattern}`);
    }
    if (schema.items) describe(`${place}[]`, direction, schema.items);
    if (typeof schema.additionalProperties === 'object') describe(`${place}.*`, direction, schema.additionalProperties);
    for (const [name, property] of Object.entries(schema.properties ?? {}))
      describe(terms.key(place, direction, name, schema.required?.includes(name)), direction, property);
  }

  function describeContent(place: string, direction: Direction, content = {}) {
    for (const [type, { schema }] of Object.entries<{ schema?: object }>(content)) {
      terms.offer(`${place} ${type}`);
      if (schema) describe(`${place} ${type}`, direction, schema);
    }
  }

  for (const path in paths) {
    for (const method in paths[path]) {
      const { operationId, parameters = [], requestBody, responses, 'x-role': role } = paths[path][method];
      const route = `${method.toUpperCase()} ${path}`;
      terms.offer(route, `is called ${operationId}`);
      for (const needed of ROLES.slice(0, ROLES.indexOf(role) + 1)) terms.demand(route, `needs the role ${needed}`);
      for (const { in: part, name, required, schema = {} } of parameters)
        describe(terms.key(route, 'in', `${part}.${name}`, required), 'in', schema);
      if (requestBody?.required) terms.demand(route, 'needs a body');
      describeContent(`${route} body`, 'in', requestBody?.content);
      for (const status in responses)
        describeContent(status < '400' ? `${route} ${status}` : 'an error', 'out', responses[status].content);
    }
  }
  return terms.lines;
}
