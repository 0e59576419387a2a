import type { ReactElement } from "react";

export interface Notice {
  text: string;
  isProblem?: boolean;
  /** Of the transaction, where one committed. */
  receipt?: { updateId: string; recordTime?: string };
}

/** It floats over the page, so it is always in view and moves nothing. */
export function NoticeBar({ notice, onDismiss }: { notice?: Notice; onDismiss: () => void }): ReactElement {
  const { updateId, recordTime } = notice?.receipt ?? {};
  return (
    <div role="log" aria-label="Notices" className="notices">
      {notice && (
        <div className={notice.isProblem ? "problem" : undefined}>
          <p>
            {notice.text}
            {updateId && (
              <small title={updateId}>
                Transaction …{updateId.slice(-8)}
                {recordTime && `, recorded at ${new Date(recordTime).toLocaleTimeString()}`}
              </small>
            )}
          </p>
          <button aria-label="Dismiss" onClick={onDismiss}>
            ×
          </button>
        </div>
      )}
    </div>
  );
}
