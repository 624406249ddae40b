import type { ProductList } from "./protocol.js";

/** The build takes them from `fixtures/`. */
declare const SAMPLE_FILES: Record<"plan.json" | "products.csv" | "taper-stu3.xml" | "erecepta.json", string>;

const OVER_ITS_LIMIT = {
  resourceType: "MedicationStatement",
  status: "active",
  subject: { reference: "Patient/sample" },
  medicationCodeableConcept: { text: "Paracetamol Muster 500 mg" },
  dosage: [
    {
      timing: { repeat: { when: ["MORN", "NOON", "EVE", "NIGHT"] } },
      doseAndRate: [{ doseQuantity: { value: 2, unit: "tablet" } }],
      maxDosePerPeriod: {
        numerator: { value: 6, unit: "tablet" },
        denominator: { value: 1, system: "http://unitsofmeasure.org", code: "d" },
      },
    },
  ],
};

/** By the id of their name. */
export const SAMPLES = {
  "sample-plan": SAMPLE_FILES["plan.json"],
  "sample-taper": SAMPLE_FILES["taper-stu3.xml"],
  "sample-erecepta": SAMPLE_FILES["erecepta.json"],
  "sample-doubt": JSON.stringify(OVER_ITS_LIMIT),
};

/** Its names are invented, so it is never used on a real plan. */
export const SAMPLE_LIST: ProductList = { id: "samples", files: [new Blob([SAMPLE_FILES["products.csv"]])] };
