import type { JSX } from "preact";

import type { Change, Doubt } from "../../../engine/protocol.ts";
import { accepting, rejecting, surroundings, type Review } from "./review.ts";

interface Props {
  review: Review;
  onChange: (review: Review) => void;
}

function ChangeInLine({ review, change }: { review: Review; change: Change }): JSX.Element {
  const { before, after } = surroundings(review, change);
  return (
    <span>
      <code>
        {before}
        <del>{change.old.replaceAll("\n", "↵")}</del>
        {change.new !== "" && <ins>{change.new.replaceAll("\n", "↵")}</ins>}
        {after}
      </code>
      <span class="note">
        Line {change.line}: {change.reason}.
      </span>
    </span>
  );
}

function DoubtChoice({ review, onChange, doubt }: Props & { doubt: Doubt }): JSX.Element {
  const name = `doubt-${review.mending.doubts.indexOf(doubt)}`;
  const undecided = rejecting(review, doubt.readings);
  return (
    <fieldset class="changes">
      <legend>The evidence does not decide line {doubt.line}. Look at the page, and choose.</legend>
      <label>
        <input
          type="radio"
          name={name}
          checked={undecided.accepted.length === review.accepted.length}
          onChange={() => onChange(undecided)}
        />
        Leave it as it is
      </label>
      {doubt.readings.map((reading) => (
        <label>
          <input
            type="radio"
            name={name}
            checked={review.accepted.includes(reading)}
            onChange={() => onChange(accepting(undecided, reading))}
          />
          <ChangeInLine review={review} change={reading} />
        </label>
      ))}
    </fieldset>
  );
}

/** Each change with a box to accept it, each doubt with its readings, and the errors that remain. */
export function Changes({ review, onChange }: Props): JSX.Element {
  const { changes, doubts, errors } = review.mending;
  return (
    <>
      {changes.length > 0 && (
        <fieldset class="changes">
          <legend>Changes. Clear a box to reject one.</legend>
          {changes.map((change) => (
            <label>
              <input
                type="checkbox"
                checked={review.accepted.includes(change)}
                onChange={({ currentTarget }) =>
                  onChange(
                    currentTarget.checked ? accepting(review, change) : rejecting(review, [change]),
                  )
                }
              />
              <ChangeInLine review={review} change={change} />
            </label>
          ))}
        </fieldset>
      )}
      {doubts.map((doubt) => (
        <DoubtChoice review={review} onChange={onChange} doubt={doubt} />
      ))}
      {errors.map(({ line, message }) => (
        <p class="fault">
          Line {line} is left to mend by hand: {message}
        </p>
      ))}
    </>
  );
}
