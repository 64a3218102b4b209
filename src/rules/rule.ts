/** What a rule is, and what it is given. */
import type { z } from 'zod';
import type { Entity, Key, Path } from '../model/entity.js';
import type { Problem } from '../model/problem.js';
import type { Scope } from './scope.js';

/** A problem before it has a severity and a location. `message` follows the entity's name. */
export interface Finding extends Pick<Problem, 'message' | 'hint'> {
  /** For a problem outside the definition. Default: the entity's place. */
  at?: Problem['at'];
  /** Absent when the problem concerns the whole container. */
  entity?: Entity;
  path?: Path;
  /** It stays a warning when the rule is an error, because definitions that have it deploy. */
  isWarning?: true;
  /** The line within the text at `path`, from 1. */
  line?: number;
}

/** A finding with its severity and location, and what identifies it when lines and wording change. */
export interface RuleProblem extends Problem {
  rule: string;
  /** Absent when the problem concerns the whole container. */
  entity?: Key;
  /** See `fieldName`. Absent when the problem concerns the whole entity. */
  field?: string;
}

export type Findings = Iterable<Finding>;

export interface Rule<Options extends z.ZodRawShape = z.ZodRawShape> {
  id: string;
  severity: Problem['severity'];
  /** GTM refuses what it finds, so a baseline cannot accept it. */
  refusedByGtm?: true;
  /** Its line in the docs and in editors. */
  summary: string;
  /** The types of container that it applies to. Default: all. */
  contexts?: readonly string[];
  /** What a rules file may set beside the severity. */
  options?: Options;
  /** Asynchronous only so that a parser is loaded when there is something to parse. */
  check(
    scope: Scope,
    options: Partial<z.output<z.ZodObject<Options>>>,
  ): Findings | AsyncIterable<Finding>;
}

export function rule<Options extends z.ZodRawShape>(spec: Rule<Options>): Rule {
  return spec;
}
