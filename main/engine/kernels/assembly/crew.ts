/**
 * Shares a task of training.ts among threads. The task is cut into chunks, and each chunk has a numbered ticket on a
 * `Board` in shared memory. Every thread takes the next ticket until none is left, so a helper that starts late or
 * never only makes the task slower.
 */
import { countRules, normaliseRules, passOverTrees, Training } from './training'
import { intAt } from './vectors'

export enum Task {
  PassOverTrees,
  CountRules,
  NormaliseRules,
}

const DISMISSED = -1

@unmanaged
export class Board {
  /** Tickets count on from one task to the next. */
  issued: i32 = 0
  taken: i32 = 0
  done: i32 = 0
  firstTicket: i32 = 0
  task: Task = Task.PassOverTrees
  training: Training = changetype<Training>(0)
  /** Chunk n is the items from `bounds[n]` up to `bounds[n + 1]`. */
  bounds!: usize
}

function field(board: Board, offset: usize): usize {
  return changetype<usize>(board) + offset
}

/** Does chunks until no ticket is left, and gives the number issued by then. */
function work(board: Board, scratch: usize): i32 {
  const taken = field(board, offsetof<Board>('taken'))
  const done = field(board, offsetof<Board>('done'))
  while (true) {
    const ticket = atomic.load<i32>(taken)
    const issued = atomic.load<i32>(field(board, offsetof<Board>('issued')))
    if (ticket >= issued) return issued
    if (atomic.cmpxchg<i32>(taken, ticket, ticket + 1) != ticket) continue
    const from = intAt(board.bounds, ticket - board.firstTicket)
    const to = intAt(board.bounds, ticket - board.firstTicket + 1)
    if (board.task == Task.PassOverTrees) passOverTrees(board.training, from, to, scratch)
    else if (board.task == Task.CountRules) countRules(board.training, from, to, scratch)
    else normaliseRules(board.training, from, to)
    if (atomic.add<i32>(done, 1) + 1 == issued) atomic.notify(done)
  }
}

/** What a helper thread runs: it works, sleeps until more tickets are issued, and returns when it is dismissed. */
export function serve(board: Board, scratch: usize): void {
  for (let issued = work(board, scratch); issued != DISMISSED; issued = work(board, scratch))
    atomic.wait<i32>(field(board, offsetof<Board>('issued')), issued)
}

/** Works alongside the helpers, and returns when all chunks are done. */
export function spread(board: Board, task: Task, training: Training, bounds: usize, chunks: i32, scratch: usize): void {
  board.task = task
  board.training = training
  board.bounds = bounds
  board.firstTicket = board.issued
  issue(board, board.issued + chunks)
  work(board, scratch)
  const done = field(board, offsetof<Board>('done'))
  for (let seen = atomic.load<i32>(done); seen != board.issued; seen = atomic.load<i32>(done))
    atomic.wait<i32>(done, seen)
}

export function dismiss(board: Board): void {
  issue(board, DISMISSED)
}

function issue(board: Board, tickets: i32): void {
  atomic.store<i32>(field(board, offsetof<Board>('issued')), tickets)
  atomic.notify(field(board, offsetof<Board>('issued')))
}
