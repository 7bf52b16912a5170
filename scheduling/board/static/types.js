// The shapes of what the server sends, for the type checker. The views in Python say what they mean.

/**
 * @typedef {{ start: number, end: number }} Span
 * @typedef {Span & { machine: string | null }} MachineSpan
 *
 * @typedef {object} Step
 * @property {number} id
 * @property {string} job
 * @property {number} step
 * @property {string | null} machine
 * @property {number} start
 * @property {number} end
 * @property {string} [name]
 * @property {number} [leaves]
 * @property {boolean} [pinned]
 * @property {boolean} [begun]
 * @property {boolean} [done]
 * @property {[number, number][]} [pauses]
 *
 * @typedef {object} Job
 * @property {string} name
 * @property {string} colour
 * @property {string} product
 * @property {string} family
 * @property {number | null} quantity
 * @property {number} weight
 * @property {number} stepCount
 * @property {string[]} others
 * @property {number | null} due
 * @property {number | null} deadline
 * @property {number | null} end
 * @property {number} lateBy
 *
 * @typedef {object} LaneData
 * @property {string} name
 * @property {number} calendar
 * @property {number | null} capacity
 * @property {boolean} hasShifts
 * @property {string} [centre]
 *
 * @typedef {object} Rules
 * @property {number} count
 * @property {number[]} steps
 * @property {{ kind: string, message: string, steps: number[] }[]} listed
 *
 * @typedef {object} Scene
 * @property {string} name
 * @property {boolean} hasPlan
 * @property {string} unit
 * @property {number} unitMs
 * @property {number | null} originMs
 * @property {number | null} utcOffsetMs
 * @property {[number, number][]} clockChanges
 * @property {number} tick
 * @property {number | null} now
 * @property {number} end
 * @property {string} objective
 * @property {string[]} objectives
 * @property {boolean} ignoresDueDates
 * @property {{ title: string, value: number, isTime: boolean }[]} figures
 * @property {Job[]} jobs
 * @property {Step[]} steps
 * @property {string[]} columns
 * @property {string[]} items
 * @property {[string, string[]][]} news
 * @property {string[]} changes
 * @property {string} scenario
 * @property {string[]} scenarios
 * @property {(Span & { earlier: number, later: number, limit: string })[]} tightWaits
 * @property {MachineSpan[]} changeovers
 * @property {MachineSpan[]} downtime
 * @property {MachineSpan[]} overtime
 * @property {(Span & { resource: string, id: number, amount: number })[]} holds
 * @property {Rules} broken
 * @property {Rules} breaches
 * @property {LaneData[]} machines
 * @property {LaneData[]} resources
 * @property {Span[][]} calendars
 * @property {Map<number, Step>} stepById
 * @property {Map<string, Job>} jobByName
 * @property {Map<string, Step[]>} stepsByJob
 * @property {Set<number>} brokenSteps
 */

export {};
