import { Component, type ReactNode } from "react";
import { Failed } from "./Async";

/** Catches a page that fails to draw, as when the server was upgraded under an open tab and its old scripts are gone. */
export class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  render() {
    return this.state.error ? <Failed error={this.state.error} retry={() => location.reload()} /> : this.props.children;
  }
}
