import type { JSX } from "preact";

import { dismiss, notices, type Notice } from "../ui/notices.ts";
import { isEmbedded, isShowingLink, keepLinkedFiles, pageAddress } from "../workspace/session.ts";
import { hasUnsavedWork } from "../workspace/store.ts";

function NoticeBanner({ notice }: { notice: Notice }): JSX.Element {
  const { text, action } = notice;
  const act = (): void => {
    dismiss(notice);
    action?.perform();
  };
  return (
    <div class="banner">
      <p>{text}</p>
      {action && (
        <button class="small" onClick={act}>
          {action.label}
        </button>
      )}
      <button class="small" onClick={() => dismiss(notice)}>
        Dismiss
      </button>
    </div>
  );
}

export function Banners(): JSX.Element {
  return (
    <div class="banners" role="alert">
      {isShowingLink() && !isEmbedded && (
        <div class="banner calm">
          <p>These files came in a link. They are not saved, and your own work is untouched.</p>
          <button class="small" onClick={keepLinkedFiles}>
            Keep these files
          </button>
          <a href={pageAddress()}>Back to my work</a>
        </div>
      )}
      {hasUnsavedWork() && (
        <div class="banner urgent">
          <p>
            Your latest changes are not saved, because this browser's store is full or turned off.
            Download the files that you want to keep, or delete some to make room.
          </p>
        </div>
      )}
      {notices.value.map((notice) => (
        <NoticeBanner notice={notice} />
      ))}
    </div>
  );
}
