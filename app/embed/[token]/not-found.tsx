export { Unpublished as default } from "@/components/embed/unpublished";
