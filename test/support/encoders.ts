/** Gives each test's thread the product's encoders, as a host would, and one more that needs no process. */
import { useEncoders } from '../../main/engine/neural/encoder'
import { locate } from '../../main/services/files/locations'
import { encoderService } from '../../main/services/models/encoders'
import { STAND_IN, vectorsOf } from './neural'
import { ROOT } from './paths'

const real = encoderService(locate(ROOT))

useEncoders(async (request) =>
  request.encoder === STAND_IN.name ? { id: STAND_IN.name, vectors: vectorsOf(request.words) } : real(request),
)
