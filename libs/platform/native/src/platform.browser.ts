export { refuseBigEndian as refuseUnfitPlatform } from './platform.js';
