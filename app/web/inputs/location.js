// The boxes for a site's place, as a request's `location`.

const ZIP_CODE = /^\d[\d\s-]*$/;

export function buildLocation({ place, latitude, longitude }) {
  if (place === undefined && latitude === undefined && longitude === undefined) return undefined;
  return { [ZIP_CODE.test(place?.trim()) ? "zip" : "place"]: place?.trim(), latitude, longitude };
}
