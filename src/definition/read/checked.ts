import type { z } from 'zod';
import { UserError } from '../../model/problem.js';
import type { Node } from '../node.js';
import { checkSchema } from '../schema-problems.js';
import { readDocument } from './document.js';

/** Reads a file that must match its schema. Throws a UserError with every problem in it. */
export async function readChecked(
  file: string,
  schemaOf: (root: Node) => z.ZodType,
): Promise<Node> {
  const { root, problems } = await readDocument(file);
  const all = [...problems, ...checkSchema(schemaOf(root), root).problems];
  if (all.length > 0) throw new UserError(all);
  return root;
}
