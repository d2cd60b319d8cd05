import { useLocation } from "wouter";
import { commands } from "../api/commands";
import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { useViewer } from "../api/viewer";
import { Found } from "../pages/NotFound";
import { AgentLink } from "../ui/AgentLink";
import { Confirm } from "../ui/Confirm";
import { DialogButton } from "../ui/Dialog";
import { Card, Command, Page } from "../ui/Page";
import { Composer } from "./Composer";
import { Members } from "./Members";
import { Messages } from "./Messages";
import { SpaceDetails, type Space } from "./space";
import { EditSpace } from "./SpaceForm";
import { SpaceBadges } from "./SpacesPage";

const OneSpace = graphql(
  `
    query Space($id: ID!) {
      found: space(id: $id) {
        ...SpaceDetails
      }
    }
  `,
  [SpaceDetails],
);

const DeleteSpace = graphql(`
  mutation DeleteSpace($id: ID!) {
    deleteSpace(input: { id: $id }) {
      deletedId
    }
  }
`);

export function SpacePage({ id }: { id: string }) {
  return (
    <Found what="space" query={useApi(OneSpace, { id })}>
      {(space) => <OpenSpace space={space} />}
    </Found>
  );
}

function OpenSpace({ space }: { space: Space }) {
  const [, navigate] = useLocation();
  const lead = (
    <span className="row">
      <SpaceBadges space={space} />
      <AgentLink agent={space.owner} />
    </span>
  );
  const actions = useViewer()?.did === space.owner.did && (
    <>
      <DialogButton label="Settings">{(close) => <EditSpace space={space} close={close} />}</DialogButton>
      <Confirm
        label="Delete"
        title="Delete this space?"
        operation={DeleteSpace}
        variables={{ id: space.id }}
        done={() => navigate("/spaces")}
      >
        It goes for good with its messages, for all its members.
      </Confirm>
    </>
  );
  return (
    <Page title={space.name} lead={lead} actions={actions}>
      <div className="columns with-aside">
        <div className="stack">
          {space.encrypted ? (
            <Card
              title="Its messages are sealed"
              note="Only a member's key opens them, and a browser holds none. Read and send in a terminal."
            >
              <Command label="command to read" text={commands.readSpace(space.id)} />
              <Command label="command to send" text={commands.sendToSpace(space.id)} />
            </Card>
          ) : (
            <Composer spaceId={space.id} />
          )}
          <Messages space={space} />
        </div>
        <div className="stack">
          <Members space={space} />
        </div>
      </div>
    </Page>
  );
}
