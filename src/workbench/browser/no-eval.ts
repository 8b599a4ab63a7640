// Keeps zod from trying eval, which the page's policy forbids and would log as a violation.
import * as z from "zod";

z.config({ jitless: true });
