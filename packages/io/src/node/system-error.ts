import { badFile } from "../problems.js";

const causes: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of that path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large for this disk or account",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "the name is too long",
};

/** An error of the operating system in plain words. Any other error is returned as it is. */
export function explained(error: unknown, action: "read" | "write", path: string): unknown {
  if (!(error instanceof Error) || !("syscall" in error) || !("code" in error)) return error;
  return badFile(`Cannot ${action} "${path}": ${causes[String(error.code)] ?? error.message}.`);
}
