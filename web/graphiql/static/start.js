/* global document, location, React, ReactDOM, GraphiQL, graphqlWs */
const welcome = `# The book icon opens the reference.
#
# To sign in, run \`exuvia token\`
# and put this under Headers:
# {"Authorization": "Bearer <token>"}

{
  viewer { did }
  publicFeed(first: 5) {
    nodes { content author { fingerprint } }
  }
}
`;

/**
 * Sends a subscription's headers in its socket's init payload.
 * @param {unknown} params
 * @param {{headers?: Record<string, string>}} [options]
 */
function fetcher(params, options) {
  const wsClient = graphqlWs.createClient({
    url: location.origin.replace(/^http/, "ws") + "/graphql",
    connectionParams: options?.headers ?? {},
  });
  return GraphiQL.createFetcher({ url: "/graphql", wsClient, enableIncrementalDelivery: false })(params, options);
}

ReactDOM.createRoot(document.getElementById("graphiql")).render(
  React.createElement(GraphiQL, { fetcher, defaultQuery: welcome, defaultEditorToolsVisibility: "headers" }),
);
